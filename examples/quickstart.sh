#!/bin/sh
# Does Latchkey's main job with curl, against a server that is already running:
# a tenant signs up and creates an App, a user signs up and signs in, and the App's backend gets a machine token.
set -eu

# A setting comes from the environment, then from .env, as it does for the server.
setting() {
  printenv "LATCHKEY_$1" ||
    sed -n "s/^\(export \)\{0,1\} *LATCHKEY_$1 *= *[\"']\{0,1\}\([^\"'#]*[^\"'#[:space:]]\).*/\2/p" .env 2>/dev/null | tail -n 1
}
port=$(setting PORT)
url=$(setting PUBLIC_URL)
url=${url:-http://localhost:${port:-8080}}
url=${url%/}
data_dir=$(setting DATA_DIR)
mail_dir=${data_dir:-data}/mail

fail() {
  echo "$1" >&2
  exit 1
}

# call URL [curl options]: prints the reply, or stops with the server's error.
call() {
  reply=$(curl --silent --show-error --write-out '\n%{http_code}' "$@") || fail "Cannot reach $1. Is ./latchkey running?"
  body=$(printf '%s\n' "$reply" | sed '$d')
  [ "$(printf '%s\n' "$reply" | tail -n 1)" -lt 400 ] || fail "$1 answered: $body"
  printf '%s\n' "$body"
}

# post URL JSON [curl options]
post() {
  target=$1 json=$2
  shift 2
  call "$target" --header 'Content-Type: application/json' --data "$json" "$@"
}

# field NAME JSON: the first string of that name.
field() {
  printf '%s\n' "$2" | grep -o "\"$1\":\"[^\"]*\"" | head -n 1 | cut -d '"' -f 4
}

# Without SMTP the server saves mail in its data folder. With it, only the recipient can read the code.
code_for() {
  for _ in 1 2 3 4 5 6 7 8 9 10; do
    mail=$(grep -lxF "To: $1" "$mail_dir"/*.eml 2>/dev/null | tail -n 1)
    if [ -n "$mail" ]; then
      sed -n 's/^ *\([0-9]\{6\}\)$/\1/p' "$mail" | head -n 1
      return
    fi
    sleep 0.5
  done
  printf 'No mail for %s is in %s. Enter the code that was mailed: ' "$1" "$mail_dir" >&2
  read -r code || fail "No code was entered."
  echo "$code"
}

# sign_up ISSUER EMAIL: prints the finished sign-in.
sign_up() {
  step=$(post "$1/v1/sign-up" "{\"email\": \"$2\", \"password\": \"$password\"}") || exit 1
  code=$(code_for "$2") || exit 1
  post "$1/v1/verify-email" "{\"flow_token\": \"$(field flow_token "$step")\", \"code\": \"$code\"}"
}

random() { od -An -N "$1" -tx1 /dev/urandom | tr -d ' \n'; }
tenant=${TENANT_EMAIL:-tenant-$(random 3)@example.com}
user=${USER_EMAIL:-user-$(random 3)@example.com}
password=$(random 12)

echo "1. $tenant signs up as a tenant"
signed_up=$(sign_up "$url/apps/platform" "$tenant")
tenant_token=$(field access_token "$signed_up")

echo "2. The tenant creates an App"
app=$(post "$url/v1/apps" '{"name": "Quickstart"}' --header "Authorization: Bearer $tenant_token")
issuer=$(field issuer "$app")
client_id=$(field client_id "$app")
client_secret=$(field client_secret "$app")

echo "3. $user signs up for the App, and signs in"
sign_up "$issuer" "$user" >/dev/null
signed_in=$(post "$issuer/v1/sign-in" "{\"identifier\": \"$user\", \"password\": \"$password\"}")
user_token=$(field access_token "$signed_in")
call "$issuer/v1/me" --header "Authorization: Bearer $user_token"

echo "4. The App's backend gets a machine token"
machine=$(call "$issuer/oauth2/token" --user "$client_id:$client_secret" --data grant_type=client_credentials)

cat <<SUMMARY

Done. Both people have the password $password. To go on, paste this into your shell:

APP=${issuer##*/}
ISSUER=$issuer
JWKS=$issuer/.well-known/jwks.json
CLIENT_ID=$client_id
CLIENT_SECRET=$client_secret
TENANT_TOKEN=$tenant_token
USER_TOKEN=$user_token
MACHINE_TOKEN=$(field access_token "$machine")
SUMMARY
