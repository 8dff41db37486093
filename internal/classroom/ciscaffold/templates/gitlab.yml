hookdojo:
  image: golang:<% .GoVersion %>
  timeout: 20 minutes
  interruptible: true
  variables:
    HOOKDOJO_STATE: .cache/hookdojo
  cache:
    key: hookdojo-go<% .GoVersion %>-<% slice .Checksum 0 12 %>
    paths: [.cache/hookdojo]
    when: always
  script:
    - bash .gitlab/hookdojo/ci.sh text
  artifacts:
    when: always
    paths: [hookdojo-results]
    reports:
      junit: hookdojo-results/junit.xml
