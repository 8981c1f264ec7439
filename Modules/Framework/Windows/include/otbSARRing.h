// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRing_h
#define otbSARRing_h

namespace otb::sar
{

/** The clutter ring: the pixels of a square `window` around a pixel, less those of a square `guard`. */
struct Ring
{
  static constexpr int MaximumWindow = 1001;

  int window = 101;
  int guard = 41;

  /** A ring with the default proportions. */
  static Ring ForWindow(int window);

  /** Throws Error unless both sides are odd and 1 <= guard < window <= MaximumWindow. */
  void Check() const;

  double Pixels() const
  {
    return window * window - guard * guard;
  }

  int OuterRadius() const
  {
    return window / 2;
  }

  int GuardRadius() const
  {
    return guard / 2;
  }
};

} // namespace otb::sar

#endif
