/**
 * The API of jipopt, Ipopt's own Java interface, over a binding that needs only the system's Ipopt library and no JNI
 * build. It is for programs with hand-written derivatives; {@link io.tapeline.nlp.Problem} derives them for you.
 *
 * <p>Start by extending {@link org.coinor.Ipopt}, and check the derivatives with
 * {@link org.coinor.JipoptDerivativeCheck}. This program minimizes (x − 3)² subject to 0 ≤ x ≤ 2:
 *
 * <pre>{@code
 * class Parabola extends Ipopt {
 *     Parabola() {
 *         create(1, 0, 0, 1, C_STYLE);
 *     }
 *
 *     protected boolean get_bounds_info(int n, double[] xL, double[] xU, int m, double[] gL, double[] gU) {
 *         xL[0] = 0;
 *         xU[0] = 2;
 *         return true;
 *     }
 *
 *     protected boolean get_starting_point(int n, boolean initX, double[] x, boolean initZ, double[] zL,
 *             double[] zU, int m, boolean initLambda, double[] lambda) {
 *         x[0] = 1;
 *         return true;
 *     }
 *
 *     protected boolean eval_f(int n, double[] x, boolean newX, double[] f) {
 *         f[0] = (x[0] - 3) * (x[0] - 3);
 *         return true;
 *     }
 *
 *     protected boolean eval_grad_f(int n, double[] x, boolean newX, double[] gradient) {
 *         gradient[0] = 2 * (x[0] - 3);
 *         return true;
 *     }
 *
 *     protected boolean eval_g(int n, double[] x, boolean newX, int m, double[] g) {
 *         return true;
 *     }
 *
 *     protected boolean eval_jac_g(int n, double[] x, boolean newX, int m, int size, int[] rows, int[] columns,
 *             double[] values) {
 *         return true;
 *     }
 *
 *     protected boolean eval_h(int n, double[] x, boolean newX, double factor, int m, double[] lambda,
 *             boolean newLambda, int size, int[] rows, int[] columns, double[] values) {
 *         if (values == null) {
 *             rows[0] = 0;
 *             columns[0] = 0;
 *         } else {
 *             values[0] = 2 * factor;
 *         }
 *         return true;
 *     }
 * }
 * }</pre>
 */
@NullMarked
package org.coinor;

import org.jspecify.annotations.NullMarked;
