# Gates your reference cases. Copy it to .gitlab-ci.yml, and set the CI/CD variables
# KISO_REPOSITORY, the address to clone kiso from, and KISO_COMMIT, the commit that you have accepted.
kiso:
  image: debian:12
  script:
    - apt-get update && apt-get install -y git ca-certificates
    - git clone "$KISO_REPOSITORY" .kiso && git -C .kiso checkout "$KISO_COMMIT"
    - .kiso/tools/kiso validate cases --strict --baseline cases/baseline.json --out kiso-report
  artifacts:
    when: always
    paths: [kiso-report]
    reports:
      junit: kiso-report/junit.xml
