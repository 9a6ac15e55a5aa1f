# Snakemake applies this profile to every run. A step that was killed is done again, without being asked.
rerun-incomplete: true
