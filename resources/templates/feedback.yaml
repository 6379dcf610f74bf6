# Zhou et al., Table 5. A position is a working word. The paper's PDD is the tag that every rule tests.
FT1: [usual_tag, occurs2]
FT2: [usual_tag, occurs3]
FT3: [usual_tag, occurs4]
FT4: [chained]
FT5: [chained, single]
FT6: [chained, word]
