package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.Site;
import jakarta.inject.Singleton;

/** The links and buttons that lead to a task. */
@Singleton
class AccountLinks {
    private final Site site;
    private final Forms forms;

    AccountLinks(Site site, Forms forms) {
        this.site = site;
        this.forms = forms;
    }

    Link link(String label, String task, String target) {
        return Link.of(label, site.path(Site.page(Site.ACCOUNT + "/" + task, null, AccountVisit.TARGET, target)));
    }

    Form button(String label, String task, String target) {
        return form(task, target).button(label, Form.Look.SECONDARY);
    }

    Form form(String task, String target) {
        return forms.to(Site.ACCOUNT + "/" + task).hidden(AccountVisit.TARGET, target);
    }
}
