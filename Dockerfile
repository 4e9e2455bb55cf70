FROM golang:1.26-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /waggle ./cmd/waggle

# Alpine's wget serves the health checks. The image has no Postgres: set DATABASE_URL.
FROM alpine:3.22
COPY --from=build /waggle /usr/local/bin/waggle
USER 65534:65534
EXPOSE 8080
ENTRYPOINT ["waggle"]
CMD ["serve", "--listen", ":8080"]
