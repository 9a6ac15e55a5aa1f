"""The figures printed in Monte, Redding and Rossi-Hansberg (2015), CEP Discussion Paper 1385."""

_SHIPMENTS = "Our table lacks own-area, parcel and pipeline shipments, and has distances between centres, not shipped."
_EPSILON = "The instrument is fitted productivity, which is nearly the wage, and moves with own distance and deficits."
_HALVED = "The loss is nearly proportional to 1/ε, so the paper's 50% lower ε looks like ε over 1.5."
PARTIAL_WAGE = "The printed eq. 29 has a factor α that its derivation lacks. We leave it out; the paper seems not to."
_ROUGH = "The paper gives a round figure."

# Key → where it is printed, what it is, its value, and why ours may differ.
TEXT = {
    "commuting_log_km": ("Section 3.2", "Commuting gravity: slope on log distance", -4.43, ""),
    "employment_mean": ("Section 4.1", "Employment elasticity: mean", 1.52, ""),
    "no_commuting": ("Section 4.2", "Welfare without commuting (%)", -7.2, ""),
    "commuting_10": ("Footnote 19", "Welfare with 10% cheaper commuting (%)", 2.7, ""),
    "trade": ("Section 4.3", "Welfare with 20% cheaper trade (%)", 11.66, "It moves with own distance."),
    "counties": ("Table 1", "Counties", 3111, ""),
    "zones": ("Table 1", "Commuting zones", 709, ""),
    "goods_log_km": ("Section 3.1", "Goods gravity: slope on log distance", -1.29, _SHIPMENTS),
    "goods_r2": ("Section 3.1", "Goods gravity: R²", 0.83, _SHIPMENTS),
    "commuting_r2": ("Section 3.2", "Commuting gravity: R²", 0.80, ""),
    "epsilon_log_wage": ("Section 3.2", "ε by two-stage least squares", 3.30, _EPSILON),
    "phi": ("Section 3.2", "Distance elasticity of commuting costs, φ", 1.34, "The gravity slope over ε."),
    "epsilon_f": (
        "Footnote 10",
        "First-stage F",
        228.1,
        "Ours is large because the instrument is nearly the wage. The paper does not define its F.",
    ),
    "joint_log_wage": ("Footnote 10", "Joint estimate: ε", 3.19, _EPSILON),
    "joint_log_km": ("Footnote 10", "Joint estimate: slope on log distance", -4.09, ""),
    "joint_phi": ("Footnote 10", "Joint estimate: φ", 1.28, "The gravity slope over ε."),
    "rents_house_value": ("Section 3.3", "Model rents on house values: slope", 2.04, ""),
    "rents_r2": ("Section 3.3", "Model rents on house values: R²", 0.26, ""),
    "employment_min": ("Section 4.1", "Employment elasticity: lowest", 0.5, _ROUGH),
    "employment_max": ("Section 4.1", "Employment elasticity: highest", 2.5, _ROUGH),
    "residents_min": (
        "Section 4.1",
        "Residents elasticity: lowest",
        0.2,
        "The paper reads it off a density, which hides outliers.",
    ),
    "residents_max": ("Section 4.1", "Residents elasticity: highest", 1.2, _ROUGH),
    "halved_no_commuting": ("Section 4.2", "Welfare without commuting, ε halved (%)", -10.93, _HALVED),
    "over 1.5_no_commuting": ("Section 4.2", "Welfare without commuting, ε over 1.5 (%)", -10.93, _HALVED),
    "commuting_30": ("Footnote 19", "Welfare with 30% cheaper commuting (%)", 12.5, ""),
    "commuting_50": ("Footnote 19", "Welfare with 50% cheaper commuting (%)", 36.7, ""),
    "jobs_36061": ("Section 1", "Manhattan's jobs without commuting (%)", -70, "The paper says a fall of over 70%."),
    "jobs_36047": ("Section 1", "Brooklyn's jobs without commuting (%)", 100, "Printed as over 100%. Not explained."),
    "zone_min": ("Section 4.2", "Zones' log jobs without commuting: lowest", -0.2, _ROUGH),
    "zone_max": ("Section 4.2", "Zones' log jobs without commuting: highest", 0.4, _ROUGH),
    "trade_alone": ("Section 4.3", "Welfare with 20% cheaper trade and no commuting (%)", 11.56, ""),
}
# What the paper leaves open, and the figure that was in view when it was chosen.
USED_TO_SET = {TEXT["trade"][1]: "own distance", TEXT["over 1.5_no_commuting"][1]: "the reading of a 50% lower ε"}
TABLE_1 = (
    (0.06, 0.14, 0.27, 0.42, 0.53, 0.82, 0.29),
    (0.07, 0.14, 0.20, 0.28, 0.37, 0.81, 0.22),
    (0.04, 0.14, 0.33, 0.58, 0.79, 1.00, 0.37),
    (0.08, 0.19, 0.37, 0.55, 0.73, 1.00, 0.39),
)
# A row for each printed column: its terms in the order of commuting/explain.py, then the constant, R² and N.
TABLE_2 = (
    (1.515, 0.00, 3111),
    (-0.003, 1.545, 0.00, 3111),
    (0.009, -0.201, -0.288, 5.683, 0.40, 3111),
    (-0.054, -0.158, -0.172, 0.118, 0.204, 1.245, 0.51, 3081),
    (-2.047, 2.976, 0.89, 3111),
    (2.784, 0.915, -1.009, 0.840, 0.93, 3111),
    (1.038, -0.818, 1.553, 0.93, 3111),
    (0.037, -0.257, 0.003, -0.027, 0.163, 2.559, 0.605, -0.825, 1.861, 0.95, 3081),
    (0.033, -0.263, 0.009, -0.027, 0.207, 1.100, -0.849, 2.064, 0.95, 3081),
)
TABLE_3 = (
    (0.974, 0.460, -4.667, 0.98, 3111),
    (0.957, 0.066, -0.165, 0.98, 3111),
    (1.001, 0.480, 0.015, -0.020, -0.330, -1.485, 0.99, 3081),
    (0.922, 0.019, 0.037, 0.084, 0.044, -1.199, 0.98, 3081),
    (0.000, 0.171, -0.881, 0.03, 3111),
    (-0.001, 0.341, -2.647, 0.16, 3111),
    (0.020, 0.239, -0.011, 0.609, 0.247, -0.654, -0.347, -0.057, 0.15, 3081),
    (0.028, 0.331, -0.022, 0.389, 0.070, -0.435, -0.238, -0.262, 0.30, 3081),
)
TABLE_4 = (
    (0.000, 0.00, 3111),
    (-0.012, 0.000, 0.00, 3111),
    (0.036, -0.126, -0.621, 0.000, 0.40, 3111),
    (-0.217, -0.100, -0.372, 0.429, 0.090, 0.000, 0.51, 3081),
    (-0.945, 0.000, 0.89, 3111),
    (1.462, 0.487, -0.110, 0.000, 0.93, 3111),
    (0.544, -0.428, 0.000, 0.93, 3111),
    (0.147, -0.162, 0.007, -0.097, 0.072, 1.343, 0.322, -0.090, -0.006, 0.95, 3081),
    (0.132, -0.166, 0.020, -0.097, 0.091, 0.576, -0.444, -0.006, 0.95, 3081),
)
