# Paths start at bench/, whose package.json supplies the libraries.
specVersion: "4.0"
type: application
metadata:
  name: bench
resources:
  configuration:
    paths:
      webapp: ui5/webapp
