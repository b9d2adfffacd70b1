package dev.latchkey.controller.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latchkey.model.json.Json;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

@Singleton
class JsonMapperProducer {
    @Produces
    @Singleton
    ObjectMapper mapper() {
        return Json.MAPPER;
    }
}
