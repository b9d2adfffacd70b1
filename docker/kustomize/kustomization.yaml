# Expects a Secret named latchkey, as docs/deployment.md describes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
labels:
  - pairs:
      app.kubernetes.io/name: latchkey
    includeSelectors: true
images:
  - name: latchkey
    newTag: 1.0.0
configMapGenerator:
  - name: latchkey-settings
    literals:
      - LATCHKEY_PUBLIC_URL=https://auth.example.com
      - LATCHKEY_METRICS_PORT=9090
      - LATCHKEY_DRAIN_SECONDS=10
