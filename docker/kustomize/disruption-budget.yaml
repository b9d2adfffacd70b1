apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: latchkey
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: latchkey
