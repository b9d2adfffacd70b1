apiVersion: v1
kind: Service
metadata:
  name: latchkey
spec:
  ports:
    - name: http
      port: 80
      targetPort: http
