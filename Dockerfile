FROM python:3.11-slim AS build
RUN python -m venv /opt/lifequote
WORKDIR /source
COPY . .
RUN /opt/lifequote/bin/pip install --no-cache-dir -c constraints.txt '.[dask,redis]'

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home lifequote && install -d -o lifequote /data
COPY --from=build /opt/lifequote /opt/lifequote
ENV PATH=/opt/lifequote/bin:$PATH NUMBA_CACHE_DIR=/home/lifequote/numba
USER 10001
# Without LIFEQUOTE_DATABASE_URL, the SQLite file goes here.
WORKDIR /data
# Compiles the pricing kernels now, and proves the installation.
RUN lifequote compile
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/readyz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["lifequote", "serve", "--host", "0.0.0.0"]
