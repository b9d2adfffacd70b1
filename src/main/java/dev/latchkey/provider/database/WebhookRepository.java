package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.webhook.EventPattern;
import dev.latchkey.model.webhook.Webhook;
import jakarta.inject.Singleton;
import java.util.Optional;

@Singleton
public class WebhookRepository {
    private static final String BY_ID = "SELECT * FROM webhooks WHERE app_id = $1 AND id = $2";

    private final Sql sql;

    WebhookRepository(Sql sql) {
        this.sql = sql;
    }

    public void save(Webhook webhook) {
        Webhook.Subscription subscription = webhook.subscription();
        sql.update(
                """
                INSERT INTO webhooks (app_id, id, url, events, enabled, secrets, created_at) VALUES ($1, $2, $3, $4, $5, $6, $7)
                ON CONFLICT (id) DO UPDATE SET url = $3, events = $4, enabled = $5, secrets = $6""",
                webhook.appId(),
                webhook.id(),
                subscription.url(),
                subscription.events(),
                subscription.enabled(),
                webhook.secrets(),
                webhook.createdAt());
    }

    public Optional<Webhook> find(AppId app, WebhookId id) {
        return sql.one(WebhookRepository::webhook, BY_ID, app, id);
    }

    public Optional<Webhook> lock(AppId app, WebhookId id) {
        return sql.one(WebhookRepository::webhook, BY_ID + " FOR NO KEY UPDATE", app, id);
    }

    public Page<Webhook> page(AppId app, PageRequest request) {
        return sql.page(WebhookRepository::webhook, "webhooks", Where.inApp(app), request);
    }

    /** Takes it out of its App, where every query looks for it, until its deliveries are deleted. */
    public boolean detach(AppId app, WebhookId id) {
        return 1
                == sql.update("UPDATE webhooks SET app_id = NULL, secrets = '' WHERE app_id = $1 AND id = $2", app, id);
    }

    private static Webhook webhook(Columns row) {
        return new Webhook(
                row.value("id", WebhookId::new),
                row.value("app_id", AppId::new),
                new Webhook.Subscription(
                        row.value("url", WebUrl::new), row.list("events", EventPattern::new), row.flag("enabled")),
                row.value("secrets", Sealed::new),
                row.time("created_at"));
    }
}
