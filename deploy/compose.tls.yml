# Serves HTTPS instead of HTTP, from fullchain.pem and privkey.pem in the folder CERTS_DIR:
#   CERTS_DIR=/path/to/certs PUBLIC_PORT=443 docker compose -f docker-compose.yml -f deploy/compose.tls.yml up
services:
  nginx:
    environment:
      LISTEN: 8080 ssl
      CERTS: /certs
    volumes:
      - ./deploy/tls.conf.template:/etc/nginx/templates/tls.conf.template:ro
      - "${CERTS_DIR:?set CERTS_DIR to the folder with fullchain.pem and privkey.pem}:/certs:ro"
