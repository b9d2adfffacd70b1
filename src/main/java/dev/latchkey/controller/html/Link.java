package dev.latchkey.controller.html;

import dev.latchkey.model.text.Texts;

/** A link, with the words that lead up to it. */
public record Link(String lead, String label, String href) {
    /** With the texts link.{name}.lead, if there is one, and link.{name}. */
    public static Link of(String name, String href, Object... arguments) {
        return new Link(Texts.find("link." + name + ".lead").orElse(""), Texts.of("link." + name, arguments), href);
    }
}
