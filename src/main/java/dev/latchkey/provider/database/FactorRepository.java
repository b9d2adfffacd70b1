package dev.latchkey.provider.database;

import dev.latchkey.model.factor.Factors;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Predicate;

@Singleton
public class FactorRepository {
    /** The switches of a user's row, by their columns. */
    public enum Flag implements WireName {
        BY_EMAIL,
        EMAIL_ON_HOLD,
        BY_PASSKEY,
        USES_EMAIL_CODE
    }

    private final Sql sql;

    FactorRepository(Sql sql) {
        this.sql = sql;
    }

    public Factors of(User user) {
        return sql.one(FactorRepository::factors, """
                SELECT f.*, coalesce(cardinality(f.recovery_codes), 0) AS codes_left,
                    (SELECT count(*) FROM passkeys WHERE app_id = $1 AND user_id = $2) AS passkeys
                FROM (SELECT 1) always_one_row LEFT JOIN factors f ON f.app_id = $1 AND f.user_id = $2""", user.appId(), user.id()).orElseThrow();
    }

    public void set(User user, Flag flag, boolean value) {
        upsert(user, flag.wireName(), value);
    }

    public void setPendingTotp(User user, Sealed secret) {
        upsert(user, "pending_totp", secret);
    }

    public void setRecoveryCodes(User user, List<Digest> codes) {
        upsert(user, "recovery_codes", codes);
    }

    /** False if another secret has been put up for confirmation meanwhile. */
    public boolean confirmTotp(User user, Sealed pending, long step) {
        return 1
                == sql.update(
                        "UPDATE factors SET totp = pending_totp, pending_totp = NULL, totp_last_step = $4 WHERE app_id = $1 AND user_id = $2 AND pending_totp = $3",
                        user.appId(),
                        user.id(),
                        pending,
                        step);
    }

    public void dropPendingTotp(User user) {
        sql.update(
                "UPDATE factors SET pending_totp = NULL WHERE app_id = $1 AND user_id = $2 AND pending_totp IS NOT NULL",
                user.appId(),
                user.id());
    }

    public void removeTotp(User user) {
        sql.update(
                "UPDATE factors SET totp = NULL, pending_totp = NULL WHERE app_id = $1 AND user_id = $2",
                user.appId(),
                user.id());
    }

    /** RFC 6238 section 5.2: true once for each time step, and never for an earlier one. */
    public boolean spendTotpStep(User user, long step) {
        return 1
                == sql.update(
                        "UPDATE factors SET totp_last_step = $3 WHERE app_id = $1 AND user_id = $2 AND totp_last_step < $3",
                        user.appId(),
                        user.id(),
                        step);
    }

    public boolean spendRecoveryCode(User user, Digest code) {
        return 1
                == sql.update(
                        "UPDATE factors SET recovery_codes = array_remove(recovery_codes, $3) WHERE app_id = $1 AND user_id = $2 AND $3 = ANY(recovery_codes)",
                        user.appId(),
                        user.id(),
                        code);
    }

    public void reset(User user) {
        sql.update("""
                UPDATE factors SET totp = NULL, pending_totp = NULL, by_email = false, email_on_hold = false,
                    by_passkey = false, recovery_codes = '{}'
                WHERE app_id = $1 AND user_id = $2""", user.appId(), user.id());
    }

    private void upsert(User user, String column, Object value) {
        sql.update(
                "INSERT INTO factors (app_id, user_id, " + column
                        + ") VALUES ($1, $2, $3) ON CONFLICT (user_id) DO UPDATE SET " + column + " = $3",
                user.appId(),
                user.id(),
                value);
    }

    private static Factors factors(Columns row) {
        Predicate<Flag> isOn = flag -> !row.isNull(flag.wireName()) && row.flag(flag.wireName());
        return new Factors(
                row.optional("totp", Sealed::new),
                row.optional("pending_totp", Sealed::new),
                isOn.test(Flag.BY_EMAIL),
                isOn.test(Flag.EMAIL_ON_HOLD),
                isOn.test(Flag.BY_PASSKEY),
                isOn.test(Flag.USES_EMAIL_CODE),
                row.integer("codes_left"),
                row.integer("passkeys"));
    }
}
