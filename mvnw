#!/bin/sh
# Runs an installed Maven 3.8.7 or newer, or else a pinned one that it fetches and checks once.
set -eu

version=3.9.16
sha512=831a8591fe20c8243b1dbe7d71e3244f31d1665b0804b2e825e38cbbe5ce0cafb8338851f90780735568773e0a6cd07bbec107cda0b896b008b861075358b6f6
url=${MVNW_ARCHIVE_URL:-https://archive.apache.org/dist/maven/maven-3/$version/binaries/apache-maven-$version-bin.tar.gz}
home=$(cd "$(dirname "$0")" && pwd)/.mvn/maven-$version

fail() {
  echo "$1" >&2
  exit 1
}

installed_is_recent() {
  command -v mvn >/dev/null 2>&1 &&
    mvn --batch-mode --version 2>/dev/null | sed -n 's/.*Apache Maven \([0-9][0-9.]*\).*/\1/p' |
    awk -F. '{ recent = $1 * 1000000 + $2 * 1000 + $3 >= 3008007 } END { exit !recent }'
}

fetch() {
  work=$(mktemp -d "$home.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  echo "Fetching Maven $version..." >&2
  # The JDK does the download and the checksum, so that neither curl nor sha512sum is needed.
  cat >"$work/Fetch.java" <<'JAVA'
class Fetch {
    public static void main(String[] arguments) throws Exception {
        byte[] archive = java.net.URI.create(arguments[0]).toURL().openStream().readAllBytes();
        java.nio.file.Files.write(java.nio.file.Path.of(arguments[1]), archive);
        System.out.print(java.util.HexFormat.of().formatHex(java.security.MessageDigest.getInstance("SHA-512").digest(archive)));
    }
}
JAVA
  actual=$("${JAVA_HOME:+$JAVA_HOME/bin/}java" "$work/Fetch.java" "$url" "$work/maven.tar.gz" 2>/dev/null) ||
    fail "Cannot download $url, so install Maven 3.8.7 or newer, or set MVNW_ARCHIVE_URL to a mirror."
  [ "$actual" = "$sha512" ] || fail "The download from $url does not match the checksum of Maven $version."
  tar -xzf "$work/maven.tar.gz" -C "$work"
  mv "$work/apache-maven-$version" "$home"
  rm -rf "$work"
}

if [ ! -d "$home" ]; then
  installed_is_recent && exec mvn "$@"
  fetch
fi
exec "$home/bin/mvn" "$@"
