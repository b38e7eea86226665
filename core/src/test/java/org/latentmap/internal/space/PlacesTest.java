package org.latentmap.internal.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlacesTest {
    @Test
    void degreeAtSixtyNorthHasItsPublishedLength() {
        // WGS 84 at 60 degrees: a degree of longitude is 55,800 m and one of latitude 111,412 m.
        assertThat(Position.ofLonLat(10, 60).metresTo(Position.ofLonLat(10.01, 60)))
                .isCloseTo(558.00, within(0.01));
        assertThat(Position.ofLonLat(10, 59.995).metresTo(Position.ofLonLat(10, 60.005)))
                .isCloseTo(1114.12, within(0.01));
        assertThat(Position.ofLonLat(179.995, 60).metresTo(Position.ofLonLat(-179.995, 60)))
                .isCloseTo(558.00, within(0.01));
    }

    @Test
    void nearestAmongAPrefixEqualsBruteForce() {
        Places places = Places.distinct(Layouts.clustered(300, 1000, 1));
        for (Position target : Layouts.uniform(50, 1000, 2)) {
            for (int among : new int[] {0, 3, 40, 300}) {
                int[] expected = IntStream.range(0, among)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> places.get(i).metresTo(target)))
                        .limit(7)
                        .mapToInt(i -> i)
                        .toArray();
                assertThat(places.nearest(target, 7, among)).isEqualTo(expected);
            }
        }
    }

    @Test
    void eachPlaceIsTheFarthestFromThoseBeforeIt() {
        List<Position> order = Places.distinct(Layouts.clustered(120, 1000, 1)).positions();
        for (int i = 1; i < order.size(); i++) {
            List<Position> before = order.subList(0, i);
            ToDoubleFunction<Position> gap =
                    place -> before.stream().mapToDouble(place::metresTo).min().orElseThrow();
            assertThat(gap.applyAsDouble(order.get(i)))
                    .isEqualTo(order.stream().mapToDouble(gap).max().orElseThrow());
        }
    }

    @Test
    void orderIgnoresShufflesAndRepeats() {
        List<Position> lattice = IntStream.range(0, 49)
                .mapToObj(i -> new Position(i % 7, Math.floor(i / 7.0), 0))
                .toList();
        List<Position> shuffled = new ArrayList<>(lattice);
        shuffled.addAll(lattice.subList(0, 20));
        Collections.shuffle(shuffled, new Random(1));
        assertThat(Places.distinct(shuffled).positions())
                .hasSize(49)
                .isEqualTo(Places.distinct(lattice).positions());
    }
}
