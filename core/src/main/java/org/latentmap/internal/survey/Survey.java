package org.latentmap.internal.survey;

import java.util.List;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.space.Position;

/**
 * Households' answers to binary items.
 *
 * @param answers by item, then household: {@link #YES}, {@link #NO} or {@link #MISSING}
 * @param positions one per household; empty when no factor has a field
 */
public record Survey(List<String> items, byte[][] answers, List<Position> positions) {
    // An answer is the sign of the item's latent response, so that a missing one multiplies its term away.
    public static final byte YES = 1;
    public static final byte NO = -1;
    public static final byte MISSING = 0;

    public Survey {
        items = List.copyOf(items);
        positions = List.copyOf(positions);
    }

    public int households() {
        return answers[0].length;
    }

    public int count(int item, byte answer) {
        int count = 0;
        for (byte given : answers[item]) {
            count += given == answer ? 1 : 0;
        }
        return count;
    }

    /** Refuses an item that cannot tell households apart. */
    public void requireVaryingItems() {
        for (int item = 0; item < items.size(); item++) {
            int yes = count(item, YES);
            int no = count(item, NO);
            if (yes == 0 || no == 0) {
                String found = yes + no == 0
                        ? "has no answers in the rows used"
                        : "is constant: it is " + (no == 0 ? 1 : 0) + " in all "
                                + Words.count(yes + no, "answered row");
                throw new BadInputException("Item '" + items.get(item) + "' " + found
                        + ", so it cannot tell households apart. Leave it out of the items.");
            }
        }
    }
}
