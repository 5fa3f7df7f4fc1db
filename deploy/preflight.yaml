# The output of `aicr preflight manifests` for the default values. See docs/preflight-values.md.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: aicr-preflight
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: aicr-preflight
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
data:
  values.yaml: |
    global: {}
    preflight: {}
---
apiVersion: cert-manager.io/v1
kind: Issuer
metadata:
  name: aicr-preflight-root
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
spec:
  selfSigned: {}
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: aicr-preflight-ca
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
spec:
  isCA: true
  commonName: aicr-preflight-ca
  secretName: aicr-preflight-ca
  duration: 87600h
  privateKey:
    algorithm: ECDSA
    rotationPolicy: Never
  issuerRef:
    kind: Issuer
    name: aicr-preflight-root
---
apiVersion: cert-manager.io/v1
kind: Issuer
metadata:
  name: aicr-preflight-ca
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
spec:
  ca:
    secretName: aicr-preflight-ca
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: aicr-preflight
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
spec:
  secretName: aicr-preflight-tls
  dnsNames:
    - aicr-preflight.aicr-preflight.svc
  privateKey:
    algorithm: ECDSA
  issuerRef:
    kind: Issuer
    name: aicr-preflight-ca
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: aicr-preflight
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
spec:
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: aicr-preflight
      app.kubernetes.io/instance: aicr-preflight
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: aicr-preflight
        app.kubernetes.io/instance: aicr-preflight
      annotations:
        checksum/values: 29158d96b632fa8f425de2f0ecbe5f9e0494b4eb5507d2ad5083c7899cf43def
    spec:
      serviceAccountName: aicr-preflight
      automountServiceAccountToken: false
      nodeSelector:
        kubernetes.io/os: linux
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
              app.kubernetes.io/name: aicr-preflight
              app.kubernetes.io/instance: aicr-preflight
      terminationGracePeriodSeconds: 45
      containers:
        - name: webhook
          image: registry.example.com/aicr-actions:0.1.0
          command:
            - aicr
            - preflight
            - webhook
          args:
            - --values=/etc/aicr/values/values.yaml
            - --port=8443
            - --tls-cert-file=/etc/aicr/tls/tls.crt
            - --tls-key-file=/etc/aicr/tls/tls.key
            - --image=registry.example.com/aicr-actions:0.1.0
          ports:
            - name: https
              containerPort: 8443
          livenessProbe:
            periodSeconds: 10
            timeoutSeconds: 3
            httpGet:
              scheme: HTTPS
              path: /healthz
              port: https
          readinessProbe:
            periodSeconds: 5
            timeoutSeconds: 3
            httpGet:
              scheme: HTTPS
              path: /readyz
              port: https
          terminationMessagePolicy: FallbackToLogsOnError
          resources:
            requests:
              cpu: 250m
              memory: 256Mi
            limits:
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            runAsNonRoot: true
            capabilities:
              drop:
                - ALL
            seccompProfile:
              type: RuntimeDefault
          volumeMounts:
            - name: values
              mountPath: /etc/aicr/values
              readOnly: true
            - name: tls
              mountPath: /etc/aicr/tls
              readOnly: true
      volumes:
        - name: values
          configMap:
            name: aicr-preflight
        - name: tls
          secret:
            secretName: aicr-preflight-tls
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: aicr-preflight
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: aicr-preflight
      app.kubernetes.io/instance: aicr-preflight
---
apiVersion: v1
kind: Service
metadata:
  name: aicr-preflight
  namespace: aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
spec:
  selector:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
  ports:
    - name: https
      port: 443
      targetPort: https
---
apiVersion: admissionregistration.k8s.io/v1
kind: MutatingWebhookConfiguration
metadata:
  name: aicr-preflight.aicr-preflight
  labels:
    app.kubernetes.io/name: aicr-preflight
    app.kubernetes.io/instance: aicr-preflight
  annotations:
    cert-manager.io/inject-ca-from: aicr-preflight/aicr-preflight-ca
webhooks:
  - name: aicr-preflight.aicr-preflight.svc
    admissionReviewVersions:
      - v1
    clientConfig:
      service:
        name: aicr-preflight
        namespace: aicr-preflight
        path: /mutate
        port: 443
    rules:
      - apiGroups:
          - ""
        apiVersions:
          - v1
        operations:
          - CREATE
        resources:
          - pods
        scope: Namespaced
    namespaceSelector:
      matchLabels:
        nvsentinel.nvidia.com/preflight: enabled
      matchExpressions:
        - key: kubernetes.io/metadata.name
          operator: NotIn
          values:
            - aicr-preflight
    failurePolicy: Fail
    timeoutSeconds: 10
    sideEffects: NoneOnDryRun
    reinvocationPolicy: IfNeeded
