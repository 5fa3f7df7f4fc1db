# The monitor, with the built-in policies. See docs/policies.md.
# The first three objects are the output of:
#   aicr rbac --feature monitor --builtin-policies --name aicr-monitor --namespace aicr-system
apiVersion: v1
kind: ServiceAccount
metadata:
  name: aicr-monitor
  namespace: aicr-system
  labels:
    app.kubernetes.io/name: aicr
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: aicr-monitor:aicr-system
  labels:
    app.kubernetes.io/name: aicr
rules:
  - apiGroups: ['']
    resources: [namespaces]
    resourceNames: [kube-system]
    verbs: [get]
  - apiGroups: ['']
    resources: [nodes]
    verbs: [list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: aicr-monitor:aicr-system
  labels:
    app.kubernetes.io/name: aicr
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: aicr-monitor:aicr-system
subjects:
  - kind: ServiceAccount
    name: aicr-monitor
    namespace: aicr-system
---
# What was reported unhealthy, and the events that a sink has not taken yet.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: aicr-monitor
  namespace: aicr-system
  labels:
    app.kubernetes.io/name: aicr-monitor
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 1Gi
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: aicr-monitor
  namespace: aicr-system
  labels:
    app.kubernetes.io/name: aicr-monitor
spec:
  # There is no leader election: two monitors at once would each send every event.
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app.kubernetes.io/name: aicr-monitor
  template:
    metadata:
      labels:
        app.kubernetes.io/name: aicr-monitor
    spec:
      serviceAccountName: aicr-monitor
      enableServiceLinks: false
      nodeSelector:
        kubernetes.io/os: linux
      # Some clusters have only GPU nodes.
      tolerations:
        - key: nvidia.com/gpu
          operator: Exists
          effect: NoSchedule
      securityContext:
        runAsNonRoot: true
        # Lets the image's user write to the volume.
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: monitor
          # Build the Dockerfile, push it, and name it here.
          image: registry.example.com/aicr-actions:0.1.0
          args:
            - monitor
            - --builtin-policies
            - --state=/var/lib/aicr/state.json
            # Events go to the pod's log. To export them too:
            # - --sink=https://events.example.com/v1
            # - --cluster-name=prod
          # The default event log is .aicr-events in this folder.
          workingDir: /var/lib/aicr
          ports:
            - name: metrics
              containerPort: 8080
            - name: probes
              containerPort: 8081
          # The probes are served once the API server has answered.
          startupProbe:
            periodSeconds: 1
            timeoutSeconds: 3
            failureThreshold: 120
            httpGet:
              path: /healthz
              port: probes
          livenessProbe:
            periodSeconds: 10
            timeoutSeconds: 5
            httpGet:
              path: /healthz
              port: probes
          readinessProbe:
            periodSeconds: 5
            timeoutSeconds: 5
            httpGet:
              path: /readyz
              port: probes
          terminationMessagePolicy: FallbackToLogsOnError
          # Every watched object is held in memory, so a large cluster needs more.
          resources:
            requests:
              cpu: 100m
              memory: 192Mi
            limits:
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: state
              mountPath: /var/lib/aicr
      volumes:
        - name: state
          persistentVolumeClaim:
            claimName: aicr-monitor
