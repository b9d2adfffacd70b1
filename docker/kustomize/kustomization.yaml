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
    newName: registry.example.com/latchkey
    newTag: 1.0.0
configMapGenerator:
  - name: latchkey-settings
    literals:
      - LATCHKEY_PUBLIC_URL=https://auth.example.com
      # The addresses of your ingress. Without them, all visitors share one rate limit.
      - LATCHKEY_TRUSTED_PROXIES=192.0.2.0/24
      - LATCHKEY_METRICS_PORT=9090
      - LATCHKEY_DRAIN_SECONDS=10
