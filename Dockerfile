FROM python:3.11-slim-bookworm

# Pango and HarfBuzz typeset the PDFs; the fonts cover Latin, Turkish, Vietnamese and Chinese.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fontconfig fonts-dejavu-core fonts-noto-core fonts-wqy-microhei \
        libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/*

COPY requirements.txt /source/
RUN pip install --no-cache-dir --requirement /source/requirements.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps /source && rm -rf /source

RUN useradd --create-home --uid 1000 flarebook && install --directory --owner flarebook --mode 700 /data
USER flarebook
WORKDIR /home/flarebook
ENV FLAREBOOK_DATA=/data FLAREBOOK_PRODUCTION=true PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
CMD ["gunicorn", "--config=python:config.gunicorn"]
