# Any base with Python 3.11 or later and its venv module will do: --build-arg BASE=...
ARG BASE=docker.io/library/python:3.11-slim
FROM ${BASE}

# The libraries have a layer of their own, so that a change to the code or the data rebuilds in seconds.
WORKDIR /app
COPY requirements.txt .
RUN python3 -m venv /opt/acf && /opt/acf/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
RUN chmod -R a+rX /app && /opt/acf/bin/python -m compileall -q /app

# Inside a container, loopback cannot be reached. `docker run -p` decides who can connect.
ENV PATH=/opt/acf/bin:$PATH \
    HOME=/tmp \
    STREAMLIT_SERVER_ADDRESS=0.0.0.0 \
    STREAMLIT_SERVER_PORT=8501 \
    STREAMLIT_SERVER_HEADLESS=true
USER 10001:10001
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s CMD python -c "import http.client, sys; \
server = http.client.HTTPConnection('127.0.0.1', $STREAMLIT_SERVER_PORT); \
server.request('GET', '${STREAMLIT_SERVER_BASE_URL_PATH:+/$STREAMLIT_SERVER_BASE_URL_PATH}/_stcore/health'); \
sys.exit(server.getresponse().status != 200)"
ENTRYPOINT ["python", "-m", "acfui"]
