version: "@VERSION@"
description: "Least squares for firmware: regression, streams, bounds and total least squares"
license: "MIT"
