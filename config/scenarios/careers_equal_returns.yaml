# How much of the college city-size wage gap goes if experience pays the same everywhere? Needs no data.
model: careers
preset: college
equalize: [returns]
