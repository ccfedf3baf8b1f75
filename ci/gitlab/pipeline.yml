# Include from .gitlab-ci.yml. The nightly jobs need a pipeline schedule, and a masked variable
# HISTORY_TOKEN that holds a project access token with the scope write_repository.
default:
  image: rust:1
  before_script:
    - ci/install.sh

variables:
  GIT_DEPTH: "0"
  CARGO_HOME: $CI_PROJECT_DIR/target/cargo-home

gate:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  timeout: 90 minutes
  cache:
    key:
      files: [Cargo.lock]
    paths: [target]
    when: always
  script:
    - ci/gate.sh "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
  artifacts:
    when: always
    expose_as: performance
    paths: [results/gate.md]

.nightly:
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  variables:
    THUNKLAB: $CI_PROJECT_DIR/target/release/thunklab

# Shards merge only if one binary made them all.
build:
  extends: .nightly
  stage: build
  script:
    - cargo build --release --locked
  artifacts:
    paths: [target/release/thunklab]

ablation:
  extends: .nightly
  parallel: 3
  script:
    - ci/ablation.sh "$CI_NODE_INDEX/$CI_NODE_TOTAL"
  allow_failure:
    exit_codes: 3
  artifacts:
    when: always
    paths: [results/shards]

pages:
  extends: .nightly
  stage: deploy
  resource_group: measurements
  script:
    - export HISTORY_REMOTE="$CI_SERVER_PROTOCOL://token:$HISTORY_TOKEN@$CI_SERVER_FQDN/$CI_PROJECT_PATH.git"
    - ci/publish.sh
    - mv results/site public
  artifacts:
    paths: [public]
