# Microdata or a city table, and shipments → locations and trade costs → estimates, fundamentals and experiments.

from spatialmw.skills.plan import PREPARED_FILES, PUBLIC_TABLES
from spatialmw.skills.settings import DEMO_FILES as SKILLS_DEMO_FILES

skills = plan.study.skills
SKILLS = plan.results / "skills"
SKILLS_PREPARED = [SKILLS / name for name in PREPARED_FILES]

plan.add_to_report(
    "skills",
    [SKILLS / "summary.json", SKILLS / "analysis/step.json"] + ([SKILLS / "truth.json"] if plan.study.demo else []),
    caveat=skills.caveat,
    simulated=plan.study.demo is not None,
)

if plan.study.demo:

    rule simulate_skills:
        output:
            plan.will_simulate(plan.data_dir / path for path in SKILLS_DEMO_FILES.values()),
            SKILLS / "truth.json",
        resources:
            mem_mb=500,
        params:
            seed=plan.study.demo.seed,
            data=lambda wildcards: str(plan.data_dir),
            folder=lambda wildcards: str(SKILLS),
        shell:
            plan.command("--seed {params.seed} --data {params.data:q} --folder {params.folder:q}")


rule prepare_skills:
    input:
        plan.raw(skills.data.files(plan.data_dir)),
    output:
        SKILLS_PREPARED,
    resources:
        mem_mb=12000 if skills.data.microdata and not plan.study.demo else 600,
    params:
        settings=lambda wildcards: settings(
            data=skills.data,
            data_dir=plan.data_dir,
            sigma=skills.parameters.sigma,
            simulated=plan.study.demo is not None,
        ),
        folder=lambda wildcards: str(SKILLS),
    shell:
        plan.command("--settings {params.settings:q} --folder {params.folder:q}")


rule analyse_skills:
    input:
        SKILLS_PREPARED,
    output:
        [SKILLS / f"{name}.csv" for name in ("changes", *PUBLIC_TABLES)],
        SKILLS / "summary.json",
        SKILLS / "analysis/step.json",
    resources:
        mem_mb=600,
    params:
        settings=lambda wildcards: settings(
            **{name: getattr(skills, name) for name in ("parameters", "free", "path", "region", "starts", "solver")}
        ),
        folder=lambda wildcards: str(SKILLS),
    shell:
        plan.command("--settings {params.settings:q} --folder {params.folder:q}")
