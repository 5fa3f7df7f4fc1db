# dist/ is committed and needs no packages, so nothing is built or run here.
# A glibc base, because the NVIDIA runtime mounts the host's nvidia-smi into a pod that has a GPU.
FROM node:24-bookworm-slim

LABEL org.opencontainers.image.title="aicr-actions" org.opencontainers.image.licenses="Apache-2.0"

COPY --chmod=755 LICENSE /opt/aicr/LICENSE
COPY --chmod=755 dist/licenses.txt /opt/aicr/licenses.txt
COPY --chmod=755 dist/sbom.cdx.json /opt/aicr/sbom.cdx.json
COPY --chmod=755 dist/chunks/ /opt/aicr/chunks/
COPY --chmod=755 dist/aicr.cjs /opt/aicr/aicr
COPY --chmod=755 dist/aicrd.cjs /opt/aicr/aicrd
COPY --chmod=755 dist/bundle-worker.cjs /opt/aicr/bundle-worker.cjs
# GKE mounts the driver under /usr/local/nvidia, and leaves it to the image to look there.
ENV PATH=/opt/aicr:$PATH:/usr/local/nvidia/bin
ENV LD_LIBRARY_PATH=/usr/local/nvidia/lib64

# By number, so that Kubernetes can check runAsNonRoot.
USER 1000:1000
WORKDIR /tmp
ENTRYPOINT ["aicr"]
CMD ["--help"]
