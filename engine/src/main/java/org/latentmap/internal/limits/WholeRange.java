package org.latentmap.internal.limits;

/** The whole numbers that a setting may take, from the least to the most. The name is that of its option. */
public record WholeRange(String name, long least, long most) {
    public long require(long value) {
        return require((double) value, value);
    }

    /** For a number that was typed. A refusal quotes it as it was given. */
    public long require(double number, Object given) {
        if (!(number >= (double) least && number <= (double) most && number == Math.rint(number))) {
            throw Limits.refusal(name, given, "a whole number from " + least + " to " + most);
        }
        return (long) number;
    }
}
