package dev.latchkey.controller.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Json;
import jakarta.validation.Validator;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** Parses every JSON request, into a validated record or a {@link JsonBody}. An empty body is an empty object. */
@Provider
@Consumes(MediaType.APPLICATION_JSON)
public class JsonBodyReader implements MessageBodyReader<Object> {
    private final Validator validator;

    JsonBodyReader(Validator validator) {
        this.validator = validator;
    }

    @Override
    public boolean isReadable(Class<?> type, Type genericType, Annotation[] annotations, MediaType mediaType) {
        return type.isRecord() || type == JsonBody.class;
    }

    @Override
    public Object readFrom(
            Class<Object> type,
            Type genericType,
            Annotation[] annotations,
            MediaType mediaType,
            MultivaluedMap<String, String> headers,
            InputStream content) {
        JsonBody body = new JsonBody(parse(read(content)), validator);
        return JsonBody.class.equals(type) ? body : body.rest(type);
    }

    static byte[] read(InputStream content) {
        try {
            byte[] bytes = content.readNBytes(FrontDoor.MAX_BODY_BYTES + 1);
            if (bytes.length > FrontDoor.MAX_BODY_BYTES) {
                throw Refusal.of(Problem.BODY_TOO_LARGE);
            }
            return bytes;
        } catch (IOException e) {
            throw Refusal.of(Problem.MALFORMED_REQUEST, "The body broke off.");
        }
    }

    /** The parser also reads UTF-16 and UTF-32, which begin with a byte order mark or have a zero in their first two bytes. */
    private static void requireWellEncoded(byte[] bytes) throws CharacterCodingException {
        boolean wide = bytes.length > 1 && (bytes[0] == 0 || bytes[1] == 0 || (bytes[0] & 0xff) >= 0xfe);
        if (!wide) {
            UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
        }
    }

    private static ObjectNode parse(byte[] bytes) {
        JsonNode tree;
        try {
            requireWellEncoded(bytes);
            tree = Json.MAPPER.readTree(bytes);
        } catch (JsonProcessingException e) {
            throw JsonFaults.refusalFor(e);
        } catch (IOException | NumberFormatException e) {
            throw Refusal.of(Problem.MALFORMED_REQUEST, "The body is not valid JSON in UTF-8.");
        }
        if (tree.isMissingNode()) {
            return Json.MAPPER.createObjectNode();
        }
        if (!(tree instanceof ObjectNode fields)) {
            throw Refusal.of(Problem.MALFORMED_REQUEST, "The body must be a JSON object.");
        }
        JsonFaults.requireStorableText(fields, "");
        return fields;
    }
}
