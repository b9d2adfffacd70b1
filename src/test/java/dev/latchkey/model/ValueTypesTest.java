package dev.latchkey.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latchkey.model.net.Domain;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.net.IpRanges;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.net.WebOrigin;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.LanguageTag;
import dev.latchkey.model.user.Username;
import dev.latchkey.support.Samples;
import java.text.Normalizer;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValueTypesTest {
    static Stream<Arguments> types() {
        return Stream.of(
                type("Email", Email::new, "%s@example.com"),
                type("Email's domain", Email::new, "ada@%s.com"),
                type("Identifier", Identifier::new, "%s"),
                type("Username", Username::new, "%s"),
                type("Name", Name::new, "%s"),
                type("Domain", Domain::new, "%s.com"),
                type("WebOrigin", WebOrigin::new, "https://%s"),
                type("RedirectUri", RedirectUri::new, "https://example.com/%s"),
                type("IpAddress", IpAddress::new, "::%s"),
                type("Scopes", Scopes::new, "%s"),
                type("LanguageTag", LanguageTag::new, "en%s"));
    }

    private static Arguments type(String name, Function<String, TextValue> parse, String frame) {
        return Arguments.of(Named.of(name, parse), frame);
    }

    /** Stored values pass through the constructor again when they are read, so it must accept its own output. */
    @ParameterizedTest
    @MethodSource("types")
    void anyTextIsRefusedOrBecomesAValueThatIsItsOwnNormalForm(Function<String, TextValue> parse, String frame) {
        List<TextValue> accepted = Samples.texts(1, 10_000)
                .map(frame::formatted)
                .flatMap(text -> InvalidValue.ifValid(() -> parse.apply(text)).stream())
                .toList();
        assertThat(accepted)
                .hasSizeGreaterThan(100)
                .allSatisfy(value -> assertThat(parse.apply(value.value())).isEqualTo(value));
    }

    @Test
    void paddingAndUnicodeFormNeverChangeAnAddress() {
        Samples.texts(2, 5000)
                .flatMap(local -> InvalidValue.ifValid(() -> new Email(local + "@example.com")).stream())
                .forEach(email -> {
                    assertThat(new Email(
                                    "\u00A0 " + Normalizer.normalize(email.value(), Normalizer.Form.NFD) + "\u200B\n"))
                            .isEqualTo(email);
                    assertThat(new Identifier(email.value()).value()).isEqualTo(email.value());
                });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ada",
                "ada@",
                "@example.com",
                "a@b@example.com",
                "ada@localhost",
                "a b@example.com",
                "a..b@example.com",
                "Ada <a@example.com>",
                "a@example.com,b@example.com",
                "a@-x.com",
                "a@straße.example"
            })
    void whatIsNotOneAddressIsRefused(String text) {
        assertThatThrownBy(() -> new Email(text)).isInstanceOf(InvalidValue.class);
    }

    @Test
    void punycodeThatWouldNotSurviveDecodingStaysPunycode() {
        for (String address : List.of("a@xn--58d.example", "a@xn--zca.example")) {
            assertThat(new Email(address).value()).isEqualTo(address);
        }
    }

    @Test
    void anIpv6SubscriberIsItsWholeNetwork() {
        assertThat(new IpAddress("2001:DB8::1").subscriber())
                .isEqualTo(new IpAddress("2001:db8:0:0:ffff::2").subscriber())
                .isNotEqualTo(new IpAddress("2001:db8:0:1::1").subscriber());
        assertThat(new IpAddress("::ffff:192.0.2.1")).isEqualTo(new IpAddress("192.0.2.1"));
        assertThat(IpRanges.parse("192.0.2.7/24, fd00::/8").contains(new IpAddress("192.0.2.200")))
                .isTrue();
        assertThat(IpRanges.parse("192.0.2.7").contains(new IpAddress("192.0.2.8")))
                .isFalse();
    }

    @Test
    void secretsDoNotPrintThemselves() {
        assertThat(List.of(
                                new Password("hush"),
                                new Secret("hush"),
                                new Token("hush"),
                                new OneTimeCode("hush"),
                                new PasswordHash("hush"))
                        .toString())
                .doesNotContain("hush");
    }
}
