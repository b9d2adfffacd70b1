package dev.latchkey.model.account;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.Name;
import java.time.Instant;

public record Account(AccountId id, UserId ownerId, Name name, Instant createdAt) {}
