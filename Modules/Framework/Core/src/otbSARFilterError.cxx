// SPDX-License-Identifier: Apache-2.0
#include "otbSARFilterError.h"

#include "otbSARGlossary.h"

#include <itkMacro.h>

#include <cxxabi.h>

namespace otb::sar
{
namespace
{

class FilterError : public Error, public itk::ExceptionObject
{
public:
  explicit FilterError(const Error& error)
    : Error(error), itk::ExceptionObject("SARDetection", 0, WithoutOptions(error.ForApplication()), "SARDetection")
  {
  }

  const char* what() const noexcept override
  {
    return GetDescription();
  }
};

#ifdef __GLIBCXX__
/** Neither base of FilterError inherits std::exception virtually, so a handler for that would find it ambiguous and let
 * it pass. The runtime asks the thrown type for the conversion, and this one chooses. */
class FilterErrorType : public std::type_info
{
public:
  FilterErrorType() : std::type_info(typeid(FilterError).name())
  {
  }

  bool __do_upcast(const abi::__class_type_info* handler, void** object) const override
  {
    if (*handler != typeid(std::exception))
    {
      return typeid(FilterError).__do_upcast(handler, object);
    }
    *object = static_cast<std::exception*>(static_cast<Error*>(static_cast<FilterError*>(*object)));
    return true;
  }
};
#endif

} // namespace

void ThrowFromFilter(const Error& error)
{
#ifdef __GLIBCXX__
  static FilterErrorType type;
  abi::__cxa_throw(new (abi::__cxa_allocate_exception(sizeof(FilterError))) FilterError(error), &type,
                   [](void* thrown) { static_cast<FilterError*>(thrown)->~FilterError(); });
#else
  throw FilterError(error);
#endif
}

} // namespace otb::sar
