package dev.latchkey.support;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.binary.Base32;

/** A phone's authenticator app, written from RFC 4226 section 5.3 and sharing no code with the server. */
public record AuthenticatorApp(String secret, List<String> recoveryCodes) {
    public static AuthenticatorApp enroll(Device device) {
        AuthenticatorApp app =
                new AuthenticatorApp(device.me().post("/totp").expect(200).text("secret"), List.of());
        Answer confirmed =
                device.me().post("/totp/confirm", "code", app.code(-1)).expect(200);
        return new AuthenticatorApp(
                app.secret,
                confirmed
                        .json()
                        .get("recovery_codes")
                        .valueStream()
                        .map(JsonNode::asText)
                        .toList());
    }

    /** The code of the present time step, or of one so many steps away. */
    public String code(int steps) {
        return RelyingParty.unchecked(() -> {
            Mac mac = Mac.getInstance("HmacSHA1");
            mac.init(new SecretKeySpec(new Base32().decode(secret.replace(" ", "")), "HmacSHA1"));
            byte[] hash = mac.doFinal(ByteBuffer.allocate(8)
                    .putLong(TestClock.now().getEpochSecond() / 30 + steps)
                    .array());
            return String.format(
                    Locale.ROOT, "%06d", (ByteBuffer.wrap(hash).getInt(hash[19] & 15) & Integer.MAX_VALUE) % 1_000_000);
        });
    }
}
