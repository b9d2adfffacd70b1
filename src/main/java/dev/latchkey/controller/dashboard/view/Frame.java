package dev.latchkey.controller.dashboard.view;

import java.util.List;

/**
 * What surrounds every page.
 *
 * @param home the dashboard's own path
 * @param address where the page can be opened again, which after a form is not where that was sent
 */
public record Frame(
        String home, String address, String owner, boolean inApp, List<Item> menu, String notice, String alert) {
    /** A place in the menu, below a heading if it starts a group. */
    public record Item(String heading, String label, String icon, String href, boolean current) {}
}
