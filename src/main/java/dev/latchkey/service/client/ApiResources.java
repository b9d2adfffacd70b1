package dev.latchkey.service.client;

import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.ResourceId;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.ResourceUri;
import dev.latchkey.model.oauth.ApiResource;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.ResourceRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The APIs of an App, and the audiences that requests name (RFC 8707). */
@Singleton
public class ApiResources {
    private static final int MAX_PER_APP = 100;
    private static final int MAX_PER_TOKEN = 5;

    private final ResourceRepository resources;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final RowCache<List<ApiResource>> cache;

    ApiResources(
            ResourceRepository resources,
            EventLog events,
            Transactions transactions,
            Clock clock,
            CacheInvalidation invalidation) {
        this.resources = resources;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
        this.cache = new RowCache<>("resources", 2000, invalidation);
    }

    public ApiResource create(App app, ApiResource.Details details, Caller caller) {
        if (all(app).size() >= MAX_PER_APP) {
            throw Refusal.of(Problem.LIMIT_REACHED);
        }
        return transactions.get(() -> save(
                app,
                new ApiResource(ResourceId.random(), details, clock.instant()),
                EventType.RESOURCE_CREATED,
                caller));
    }

    public Page<ApiResource> list(App app, PageRequest page) {
        return resources.page(app.id(), page);
    }

    public List<ApiResource> all(App app) {
        return Futures.await(load(app));
    }

    public ApiResource get(App app, ResourceId id) {
        return all(app).stream()
                .filter(resource -> resource.id().equals(id))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("resource"));
    }

    public ApiResource update(App app, ResourceId id, Patch<ApiResource.Details> patch, Caller caller) {
        return transactions.get(() -> {
            ApiResource before = resources.lock(app.id(), id).orElseThrow(() -> Refusal.notFound("resource"));
            return save(
                    app,
                    new ApiResource(id, patch.applyTo(before.details()), before.createdAt()),
                    EventType.RESOURCE_UPDATED,
                    caller);
        });
    }

    public void delete(App app, ResourceId id, Caller caller) {
        transactions.run(() -> {
            if (!resources.delete(app.id(), id)) {
                throw Refusal.notFound("resource");
            }
            changed(app, id, EventType.RESOURCE_DELETED, caller);
        });
    }

    /** The audience of a request's resource parameters. It never blocks. */
    public CompletableFuture<Audience> named(App app, List<String> uris) {
        if (uris.isEmpty()) {
            return CompletableFuture.completedFuture(Audience.ISSUER);
        }
        if (uris.size() > MAX_PER_TOKEN) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_TARGET, "A request may name at most " + MAX_PER_TOKEN + " resources.");
        }
        return load(app)
                .thenApply(known -> new Audience(uris.stream()
                        .map(uri -> InvalidValue.ifValid(() -> new ResourceUri(uri).key())
                                .flatMap(key -> known.stream()
                                        .filter(resource ->
                                                resource.details().uri().key().equals(key))
                                        .findFirst())
                                .orElseThrow(() -> new OAuthRefusal(
                                        OAuthRefusal.Code.INVALID_TARGET, uri + " is not a resource of this App.")))
                        .distinct()
                        .toList()));
    }

    /** Those of a grant that still exist. A grant for resources never turns into one for the App itself. */
    public Audience granted(App app, List<ResourceId> ids) {
        if (ids.isEmpty()) {
            return Audience.ISSUER;
        }
        Audience audience = new Audience(all(app).stream()
                .filter(resource -> ids.contains(resource.id()))
                .toList());
        if (audience.isIssuer()) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_GRANT, "The resource of this grant has been deleted.");
        }
        return audience;
    }

    /** RFC 8707 section 2.2: a token request may pick among what was granted. The tenant's own client may also name any resource later. */
    public Audience within(App app, List<ResourceId> granted, Audience asked, boolean firstParty) {
        if (asked.isIssuer()) {
            return granted(app, granted);
        }
        if (!granted.containsAll(asked.ids()) && !(firstParty && granted.isEmpty())) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_TARGET, "The grant is not for that resource.");
        }
        return asked;
    }

    private CompletableFuture<List<ApiResource>> load(App app) {
        return cache.get(app.id().value(), () -> resources.lookUpAll(app.id()).thenApply(Optional::of))
                .thenApply(Optional::orElseThrow);
    }

    private ApiResource save(App app, ApiResource resource, EventType change, Caller caller) {
        resources.save(app.id(), resource);
        changed(app, resource.id(), change, caller);
        return resource;
    }

    private void changed(App app, ResourceId id, EventType change, Caller caller) {
        events.record(app.id(), change, EventData.target(id), caller);
        cache.invalidate(app.id().value());
    }
}
