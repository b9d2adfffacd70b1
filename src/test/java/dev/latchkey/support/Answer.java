package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.apache.http.Header;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

public record Answer(int status, List<Header> headers, String body) {
    public List<String> headers(String name) {
        return headers.stream()
                .filter(header -> header.getName().equalsIgnoreCase(name))
                .map(Header::getValue)
                .toList();
    }

    /** The last of that name, or null. */
    public String header(String name) {
        return headers(name).stream().reduce((earlier, later) -> later).orElse(null);
    }

    public JsonNode json() {
        try {
            return Http.JSON.readTree(body());
        } catch (IOException e) {
            throw new AssertionError("not JSON: " + body(), e);
        }
    }

    /** The value at a dotted path such as user.email or data.0.id, or null. */
    public String text(String path) {
        JsonNode node = json().at("/" + path.replace('.', '/'));
        return node.isMissingNode() || node.isNull() ? null : node.isValueNode() ? node.asText() : node.toString();
    }

    /** One field of each item of a list. */
    public List<String> each(String field) {
        return expect(200)
                .json()
                .get("data")
                .valueStream()
                .map(item -> item.at("/" + field.replace('.', '/')).asText())
                .toList();
    }

    public Document html() {
        return Jsoup.parse(body());
    }

    public Answer expect(int status) {
        assertThat(status()).as(body()).isEqualTo(status);
        return this;
    }

    public Answer expectProblem(int status, String code) {
        expect(status);
        assertThat(header("Content-Type")).startsWith("application/problem+json");
        assertThat(text("code")).as(body()).isEqualTo(code);
        return this;
    }

    public Answer expectInvalid(String field, String cause) {
        expectProblem(400, "validation_failed");
        assertThat(text("errors.0.field")).as(body()).isEqualTo(field);
        assertThat(text("errors.0.message")).contains(cause);
        return this;
    }

    public Answer expectOAuthError(int status, String error) {
        assertThat(expect(status).text("error")).as(body()).isEqualTo(error);
        return this;
    }

    public Answer expectStep(String step) {
        assertThat(expect(200).text("status")).isEqualTo(step);
        return this;
    }
}
