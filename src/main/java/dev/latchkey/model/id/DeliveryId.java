package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record DeliveryId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("dlv_", "a delivery");

    public DeliveryId {
        FORMAT.check(value);
    }

    public static DeliveryId random() {
        return new DeliveryId(FORMAT.random());
    }
}
