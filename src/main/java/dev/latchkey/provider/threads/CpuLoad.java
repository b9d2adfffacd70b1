package dev.latchkey.provider.threads;

import com.sun.management.OperatingSystemMXBean;
import jakarta.inject.Singleton;
import java.lang.management.ManagementFactory;

/** How busy the machine's cores are, or a container's share of them. */
@Singleton
public class CpuLoad {
    /** From 0 to 1, and negative where the system does not say. */
    public double sinceLastAsked() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
                ? system.getCpuLoad()
                : -1;
    }
}
