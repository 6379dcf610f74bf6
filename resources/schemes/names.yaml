name: Names only
types:
  - name: PER
    title: person
    key: P
    colour: "#0072B2"
    note: A person, or a group of people that is not an organisation.
  - name: ORG
    title: organisation
    key: O
    colour: "#D55E00"
    note: A company, agency, party, school, team or other organised body.
  - name: LOC
    title: location
    key: L
    colour: "#CC79A7"
    note: Any named place, with or without a government.
levels:
  - {name: NAM, title: name, note: The whole proper name.}
# An empty target drops the label with its mentions.
type_map: {PERSON: PER, ORGANIZATION: ORG, ORGANISATION: ORG, LOCATION: LOC, GPE: LOC, FAC: LOC}
level_map: {NAME: NAM, PROP: NAM, NOM: "", PRO: ""}
