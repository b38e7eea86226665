package org.latentmap.internal.run;

import java.util.ArrayList;
import java.util.List;

/** Operations on lists that the JDK does not have. */
public final class Lists {
    private Lists() {}

    /** The members of all the lists, in order. The result is immutable. */
    @SafeVarargs
    public static <T> List<T> join(List<? extends T>... lists) {
        List<T> all = new ArrayList<>();
        for (List<? extends T> list : lists) {
            all.addAll(list);
        }
        return List.copyOf(all);
    }
}
