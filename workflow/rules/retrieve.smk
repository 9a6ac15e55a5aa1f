# Downloads. The rule covers only files that are missing now, so no rerun can replace or delete one that exists.

import re

if plan.downloads:

    localrules:
        retrieve_file,

    rule retrieve_file:
        output:
            "{raw_file}",
        log:
            plan.results / "logs/retrieve_file/{raw_file}.log",
        wildcard_constraints:
            raw_file="|".join(re.escape(str(path)) for path in sorted(plan.downloads)),
        resources:
            mem_mb=200,
        params:
            mirror=lambda wildcards: f"--mirror={plan.study.download_mirror or ''}",
            contact=lambda wildcards: f"--contact={plan.study.download_contact or ''}",
        shell:
            plan.command("{params.mirror:q} {params.contact:q} -- {output:q}")
