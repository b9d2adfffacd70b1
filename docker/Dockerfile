# From the checkout's root: docker build -f docker/Dockerfile -t latchkey .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY pom.xml ./
COPY src/main src/main
RUN mvn --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip package

FROM eclipse-temurin:17-jre-noble
RUN useradd --uid 10001 --home-dir /var/lib/latchkey --create-home latchkey
COPY --from=build /source/target/quarkus-app /opt/latchkey/app
COPY latchkey /opt/latchkey/latchkey
# A number, so that Kubernetes can tell that it is not root.
USER 10001
WORKDIR /var/lib/latchkey
# Without LATCHKEY_DATABASE_URL the database and its KEKs are kept here, and must outlive the container.
VOLUME /var/lib/latchkey
ENV LATCHKEY_HOST=0.0.0.0
EXPOSE 8080
ENTRYPOINT ["/opt/latchkey/latchkey"]
