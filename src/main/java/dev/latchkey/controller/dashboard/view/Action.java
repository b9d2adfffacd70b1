package dev.latchkey.controller.dashboard.view;

import dev.latchkey.controller.html.Form;

/** A link that looks like a button. One that destroys something leads to a page that asks first. */
public record Action(String label, String href, Form.Look look) {
    public static Action primary(String label, String href) {
        return new Action(label, href, Form.Look.PRIMARY);
    }

    public static Action of(String label, String href) {
        return new Action(label, href, Form.Look.SECONDARY);
    }

    public static Action danger(String label, String href) {
        return new Action(label, href, Form.Look.DANGER);
    }
}
