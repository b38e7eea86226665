package org.latentmap.internal.field;

import java.util.Arrays;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.Places;

/**
 * Vecchia's approximation to an exponential field, with what {@link SparseNormal} needs to condition it on data. Each
 * place depends on its nearest earlier places, called its parents. Thread-safe.
 */
public final class NeighbourGraph {
    static final int PARENTS = 10;
    static final int PAIRS = PARENTS * (PARENTS - 1) / 2;

    /** The distance between the {@link RangeNodes}, in the log range. */
    private static final double NODE_SPACING = 0.25;

    private final Places places;

    /** By place: its parents, the latest first. The first places have fewer than there is room for. */
    final int[] parents;

    /**
     * By place: the pairs of its parents, each as two positions among them. A pair is <em>linked</em> if its earlier member is
     * also a parent of its later one. The linked pairs come first, so that the inner loops need no branch.
     */
    final byte[] laters;

    final byte[] earliers;

    /** By place: how many of its pairs are linked. */
    final byte[] linkedCounts;

    /** For a linked pair, the index into {@link #parents} of that link. */
    final int[] links;

    /** For a pair that is not linked, the distance between its members. */
    final float[] pairMetres;

    private final RangeNodes nodes = new RangeNodes(NODE_SPACING, this::weightsAndSds);

    /** The places must be in max-min order. */
    public NeighbourGraph(Places places) {
        this.places = places;
        parents = new int[places.size() * PARENTS];
        links = new int[places.size() * PAIRS];
        laters = new byte[links.length];
        earliers = new byte[links.length];
        linkedCounts = new byte[places.size()];
        pairMetres = new float[links.length];
        for (int place = 1; place < places.size(); place++) {
            Workers.stopIfCancelled();
            int[] nearest = places.nearest(places.get(place), parentCount(place), place);
            Arrays.sort(nearest);
            for (int k = 0; k < nearest.length; k++) {
                parents[place * PARENTS + k] = nearest[nearest.length - 1 - k];
            }
            linkParents(place);
        }
    }

    static int parentCount(int place) {
        return Math.min(place, PARENTS);
    }

    static int pairCount(int place) {
        return parentCount(place) * (parentCount(place) - 1) / 2;
    }

    private void linkParents(int place) {
        int firstFree = place * PAIRS;
        int lastFree = firstFree + pairCount(place) - 1;
        for (int j = 0; j < parentCount(place); j++) {
            int later = parents[place * PARENTS + j];
            for (int k = j + 1; k < parentCount(place); k++) {
                int earlier = parents[place * PARENTS + k];
                int link = parentCount(later) - 1;
                while (link >= 0 && parents[later * PARENTS + link] != earlier) {
                    link--;
                }
                int pair = link >= 0 ? firstFree++ : lastFree--;
                laters[pair] = (byte) j;
                earliers[pair] = (byte) k;
                links[pair] = later * PARENTS + link;
                pairMetres[pair] = (float) places.get(later).metresTo(places.get(earlier));
            }
        }
        linkedCounts[place] = (byte) (firstFree - place * PAIRS);
    }

    /** For each place, its parents' kriging weights and then its kriging sd. */
    private float[] weightsAndSds(double rangeMetres) {
        float[] entries = new float[size() * (PARENTS + 1)];
        for (int place = 0; place < size(); place++) {
            Workers.stopIfCancelled();
            int count = parentCount(place);
            int[] chosen = Arrays.copyOfRange(parents, place * PARENTS, place * PARENTS + count + 1);
            chosen[count] = place;
            double[] found = Kernel.EXPONENTIAL.weightsAndSd(places, chosen, rangeMetres);
            for (int k = 0; k < count; k++) {
                entries[place * (PARENTS + 1) + k] = (float) found[k];
            }
            entries[place * (PARENTS + 1) + PARENTS] = (float) found[count];
        }
        return entries;
    }

    public Places places() {
        return places;
    }

    public int size() {
        return places.size();
    }

    /** The distribution of a field with this sd and range. */
    public SparseNormal prior(double sd, double rangeMetres) {
        RangeNodes.Bracket bracket = nodes.around(Math.log(rangeMetres));
        double[] weights = new double[parents.length];
        double[] sds = new double[size()];
        for (int place = 0; place < sds.length; place++) {
            for (int k = 0; k < PARENTS; k++) {
                weights[place * PARENTS + k] = bracket.at(place * (PARENTS + 1) + k);
            }
            sds[place] = sd * bracket.at(place * (PARENTS + 1) + PARENTS);
        }
        return new SparseNormal(this, weights, sds, sd * sd / rangeMetres);
    }
}
