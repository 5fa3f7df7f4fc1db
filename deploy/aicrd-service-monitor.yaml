# Has Prometheus scrape aicrd. It needs the Prometheus operator, so it is apart from aicrd.yaml.
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: aicrd
  namespace: aicr-system
  labels:
    app.kubernetes.io/name: aicrd
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: aicrd
  endpoints:
    - port: http
      path: /metrics
      interval: 30s
