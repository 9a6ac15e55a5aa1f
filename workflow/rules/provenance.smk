# What made the results. Hashing is a step of its own, so that a new setting does not hash the raw files again.


localrules:
    record_provenance,


rule hash_inputs:
    input:
        sorted(map(str, plan.raw_files)),
    output:
        plan.results / "logs/input_hashes.json",
    priority: 2  # while it waits, Snakemake sizes up all its inputs each time that it picks a job
    resources:
        mem_mb=300,
    shell:
        plan.command("--out {output:q} -- {input:q}")


rule record_provenance:
    input:
        rules.hash_inputs.output,
    output:
        plan.results / "provenance.json",
    resources:
        mem_mb=300,
    params:
        all_code=lambda wildcards: plan.all_code(),
        settings=lambda wildcards: settings(**plan.study.model_dump(exclude_none=True)),
    shell:
        plan.command("--settings {params.settings:q} --code {params.all_code} --hashes {input:q} --out {output:q}")
