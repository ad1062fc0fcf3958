/** Batches, multi-start and sweeps on Apache Spark. Start with {@link io.tapeline.spark.SparkSolves}. */
@NullMarked
package io.tapeline.spark;

import org.jspecify.annotations.NullMarked;
