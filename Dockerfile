FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/raceway \
 && /opt/raceway/bin/pip install --no-cache-dir --constraint constraints.txt '.[cad]'

FROM python:3.11-slim-bookworm
RUN apt-get update \
 && apt-get install --yes --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    fonts-noto-core fonts-noto-cjk libgl1 libx11-6 libexpat1 \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home raceway \
 && install --directory --owner raceway --mode 700 /data
COPY --from=build /opt/raceway /opt/raceway
ENV PATH=/opt/raceway/bin:$PATH RACEWAY_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=90s \
  CMD ["python", "-c", "import os, urllib.request as r; r.urlopen(f'http://127.0.0.1:{os.getenv(\"PORT\", 8000)}/healthz')"]
CMD ["raceway", "serve", "--host", "0.0.0.0"]
