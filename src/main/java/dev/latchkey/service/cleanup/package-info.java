/**
 * Work that grows with a tenant's data. A request only marks what it deletes or ends, so that no query finds it, and queues a
 * clean-up that deals with the rows in batches.
 */
package dev.latchkey.service.cleanup;
