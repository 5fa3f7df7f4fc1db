# The HTTP API. See docs/api.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: aicrd
  namespace: aicr-system
  labels:
    app.kubernetes.io/name: aicrd
spec:
  # No replicas: the autoscaler owns the count, and applying one would reset it.
  selector:
    matchLabels:
      app.kubernetes.io/name: aicrd
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: aicrd
    spec:
      automountServiceAccountToken: false
      # The Service below would otherwise set AICRD_PORT=tcp://… and the like.
      enableServiceLinks: false
      nodeSelector:
        kubernetes.io/os: linux
      # Any node will do, and some clusters have only GPU nodes.
      tolerations:
        - key: nvidia.com/gpu
          operator: Exists
          effect: NoSchedule
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: aicrd
      # AICR_SHUTDOWN_DELAY, SHUTDOWN_TIMEOUT_SECONDS, and ten to spare.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: aicrd
          # Build the Dockerfile, push it, and name it here.
          image: registry.example.com/aicr-actions:0.1.0
          command: [aicrd]
          env:
            - name: PORT
              value: '8080'
            # Proxies learn late that a pod is ending, and send it new connections meanwhile.
            - name: AICR_SHUTDOWN_DELAY
              value: 5s
            - name: SHUTDOWN_TIMEOUT_SECONDS
              value: '30'
          ports:
            - name: http
              containerPort: 8080
          startupProbe:
            periodSeconds: 1
            timeoutSeconds: 3
            failureThreshold: 60
            httpGet:
              path: /health
              port: http
          livenessProbe:
            periodSeconds: 10
            timeoutSeconds: 3
            httpGet:
              path: /health
              port: http
          readinessProbe:
            periodSeconds: 5
            timeoutSeconds: 3
            httpGet:
              path: /ready
              port: http
          terminationMessagePolicy: FallbackToLogsOnError
          resources:
            requests:
              cpu: 250m
              memory: 192Mi
            limits:
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
---
apiVersion: v1
kind: Service
metadata:
  name: aicrd
  namespace: aicr-system
  labels:
    app.kubernetes.io/name: aicrd
spec:
  selector:
    app.kubernetes.io/name: aicrd
  ports:
    - name: http
      port: 80
      targetPort: http
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: aicrd
  namespace: aicr-system
  labels:
    app.kubernetes.io/name: aicrd
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: aicrd
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: aicrd
  namespace: aicr-system
  labels:
    app.kubernetes.io/name: aicrd
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: aicrd
