package dev.latchkey.controller.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.error.FieldError;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An error as RFC 9457 problem details. Clients should go by the code. */
@Schema(name = "Problem")
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ProblemView(
        String type,
        String title,
        int status,
        String code,
        String detail,
        @Nullable List<FieldError> errors) {}
