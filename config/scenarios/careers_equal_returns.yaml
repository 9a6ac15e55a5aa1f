# How much of the college city-size wage gap goes if experience pays the same everywhere? Needs no data.
model: careers
simulated: true
preset: college
equalize: [returns]
