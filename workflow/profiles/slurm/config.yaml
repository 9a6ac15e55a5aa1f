# snakemake --profile workflow/profiles/slurm [--configfile config/STUDY.yaml]
# It needs the `slurm` extra. Each rule states its own memory and threads.
executor: slurm
jobs: 100
latency-wait: 60
retries: 1
rerun-incomplete: true
default-resources:
  runtime: 120 # minutes
  # slurm_account: my_account
  # slurm_partition: my_partition
