package dev.latchkey.controller.dashboard.view;

import dev.latchkey.service.app.AppActivity;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sign-ups and sign-ins a day, as bars in a box that is 100 high and 10 wide for each day. */
public record Chart(String users, String signUps, String signIns, long top, List<Day> days) implements Block {
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);

    public record Day(String label, int x, long signUps, long signIns, double signUpsHeight, double signInsHeight) {}

    public static Chart of(AppActivity.Figures figures) {
        long top = roundUp(Math.max(Collections.max(figures.signUps()), Collections.max(figures.signIns())));
        List<Day> days = IntStream.range(0, figures.signUps().size())
                .mapToObj(day -> {
                    long ups = figures.signUps().get(day);
                    long ins = figures.signIns().get(day);
                    return new Day(
                            DAY.format(figures.firstDay().plusDays(day)),
                            day * 10,
                            ups,
                            ins,
                            100.0 * ups / top,
                            100.0 * ins / top);
                })
                .toList();
        return new Chart(grouped(figures.users()), sum(figures.signUps()), sum(figures.signIns()), top, days);
    }

    public long half() {
        return top / 2;
    }

    public List<String> ticks() {
        return Stream.of(0, days.size() / 2, days.size() - 1)
                .map(day -> days.get(day).label())
                .toList();
    }

    /** To a round number whose half is whole too. */
    private static long roundUp(long highest) {
        long step = 2;
        while (step * 20 < highest) {
            step *= 10;
        }
        return Math.max(4, (highest + step - 1) / step * step);
    }

    private static String sum(List<Long> counts) {
        return grouped(counts.stream().mapToLong(Long::longValue).sum());
    }

    private static String grouped(long number) {
        return String.format(Locale.ENGLISH, "%,d", number);
    }
}
