name: Untyped coreference
nested: true
types: []
levels: []
