# What made the results. Hashing is a step of its own, so that a new setting does not hash the raw files again.


localrules:
    record_provenance,


rule hash_inputs:
    input:
        sorted(map(str, plan.raw_files)),
    output:
        plan.results / "logs/input_hashes.json",
    log:
        plan.results / "logs/hash_inputs.log",
    benchmark:
        plan.results / "logs/hash_inputs.tsv"
    resources:
        mem_mb=300,
    params:
        code=plan.code("hash_inputs"),
    shell:
        plan.command("hash_inputs", "--out {output:q} -- {input:q}")


rule record_provenance:
    input:
        rules.hash_inputs.output,
    output:
        plan.results / "provenance.json",
    log:
        plan.results / "logs/record_provenance.log",
    resources:
        mem_mb=300,
    params:
        code=plan.code("record_provenance"),
        all_code=plan.all_code(),
        settings=lambda wildcards: settings(**plan.study.model_dump(exclude_none=True)),
    shell:
        plan.command(
            "record_provenance",
            "--settings {params.settings:q} --code {params.all_code} --hashes {input:q} --out {output:q}",
        )
