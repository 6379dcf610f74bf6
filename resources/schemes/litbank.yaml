name: LitBank
nested: true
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
  - name: GPE
    title: geo-political entity
    key: G
    colour: "#009E73"
    note: A place with a government, such as a country, province or town.
  - name: LOC
    title: location
    key: L
    colour: "#CC79A7"
    note: A place without a government, such as a region, sea or mountain.
  - name: FAC
    title: facility
    key: F
    colour: "#E69F00"
    note: Something built, such as a house, road, bridge or airport.
  - name: VEH
    title: vehicle
    key: E
    colour: "#56B4E9"
    note: A means of transport.
levels:
  - {name: NAM, title: name, note: The whole proper name.}
  - {name: NOM, title: nominal, note: The head noun of a description.}
  - {name: PRO, title: pronoun}
type_map: {PERSON: PER, ORGANIZATION: ORG, ORGANISATION: ORG, GSP: GPE, LOCATION: LOC, FACILITY: FAC}
level_map: {NAME: NAM, PROP: NAM, NOMINAL: NOM, PRONOUN: PRO, PRON: PRO}
