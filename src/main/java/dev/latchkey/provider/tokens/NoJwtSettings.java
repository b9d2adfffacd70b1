package dev.latchkey.provider.tokens;

import io.smallrye.config.ConfigSourceInterceptor;
import io.smallrye.config.ConfigSourceInterceptorContext;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.Priorities;
import jakarta.annotation.Priority;
import org.jspecify.annotations.Nullable;

/**
 * SmallRye JWT looks for its settings anew for each token, and the search costs half as much as the signature. None is
 * wanted, since it would change the tokens of every App, so the search ends here.
 */
@Priority(Priorities.APPLICATION * 2)
public final class NoJwtSettings implements ConfigSourceInterceptor {
    @Override
    public @Nullable ConfigValue getValue(ConfigSourceInterceptorContext sources, String name) {
        return name.startsWith("smallrye.jwt.") ? null : sources.proceed(name);
    }
}
