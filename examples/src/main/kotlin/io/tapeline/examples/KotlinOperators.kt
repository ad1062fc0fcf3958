@file:JvmName("KotlinOperators")

package io.tapeline.examples

import io.tapeline.ad.Ad
import io.tapeline.ad.Tape

operator fun Double.times(a: Ad): Ad = a * this

fun main() {
    val f = Tape.record(DoubleArray(3)) { (x, y, z) -> arrayOf(2.0 * x * y - z) }
    println(f.evaluator().gradient(doubleArrayOf(3.0, 4.0, 5.0)).toList()) // => [8.0, 6.0, -1.0]
}
