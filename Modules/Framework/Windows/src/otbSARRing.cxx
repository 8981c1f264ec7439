// SPDX-License-Identifier: Apache-2.0
#include "otbSARRing.h"

#include "otbSARFilterError.h"

namespace otb::sar
{

Ring Ring::ForWindow(int window)
{
  return {window, 2 * (window / 5) + 1};
}

void Ring::Check() const
{
  if (window < 3 || window > MaximumWindow || window % 2 == 0)
  {
    ThrowFromFilter(Error("The window is ", window,
                          " pixels wide. It is centred on a pixel, so give an odd -window from 3 to ", MaximumWindow,
                          "."));
  }
  if (guard < 1 || guard % 2 == 0)
  {
    ThrowFromFilter(
        Error("The guard is ", guard, " pixels wide. It is centred on a pixel, so give an odd -guard of 1 or more."));
  }
  if (guard >= window)
  {
    ThrowFromFilter(Error("The guard (", guard, ") is not smaller than the window (", window,
                          "), which leaves no ring. Lower -guard or raise -window."));
  }
}

} // namespace otb::sar
