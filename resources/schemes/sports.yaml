name: Sports news
types:
  - {name: PN, title: person name, key: P, colour: "#0072B2", note: "The name of a person, without a title."}
  - {name: DT, title: date or time, key: D, colour: "#999933", note: A date or a time of day.}
  - {name: LN, title: place name, key: L, colour: "#009E73", note: "A country, town or venue that does not stand for a team."}
  - {name: TN, title: team name, key: T, colour: "#D55E00", note: "A team or club, with its keyword if it has one."}
  - {name: CT, title: competition, key: C, colour: "#CC79A7", note: The title of a competition.}
  - {name: PI, title: role, key: R, colour: "#6B5BD2", note: "What a person is in sport, such as coach or striker."}
type_map: {PER: PN, GPE: LN, LOC: LN, FAC: LN, ORG: ""}
level_map: {NOM: "", PRO: ""}
