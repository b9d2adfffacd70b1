package dev.latchkey.service.upkeep;

import dev.latchkey.provider.database.SearchTexts;
import jakarta.inject.Singleton;

/** Brings the search texts of an earlier release up to date. */
@Singleton
class SearchBackfill implements Chore {
    private final SearchTexts texts;

    SearchBackfill(SearchTexts texts) {
        this.texts = texts;
    }

    @Override
    public boolean doSome() {
        return texts.updateUsers(null) || texts.updateOrganizations(null);
    }
}
