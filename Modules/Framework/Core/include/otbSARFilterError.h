// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFilterError_h
#define otbSARFilterError_h

#include "otbSARError.h"

namespace otb::sar
{

/** Throws `error` again for the user of a filter: without the names of options, and so that it can be caught as
 * itk::ExceptionObject, as Error, as std::runtime_error and as std::exception. */
[[noreturn]] void ThrowFromFilter(const Error& error);

/** Calls `step` where the library meets its user, and passes an Error on through ThrowFromFilter. */
template <class TStep>
auto InFilter(const TStep& step)
{
  try
  {
    return step();
  }
  catch (const Error& error)
  {
    ThrowFromFilter(error);
  }
}

} // namespace otb::sar

#endif
