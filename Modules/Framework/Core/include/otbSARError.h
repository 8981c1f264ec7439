// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARError_h
#define otbSARError_h

#include <filesystem>
#include <iomanip>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

namespace otb::sar
{

/** Joins its arguments into text, with a decimal point in any locale. */
template <class... TParts>
std::string Text(const TParts&... parts)
{
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  (stream << ... << parts);
  return stream.str();
}

inline std::string Fixed(double value, int decimals)
{
  return Text(std::fixed, std::setprecision(decimals), value);
}

/** A failure that the user can mend. The message names the cause and the remedy.
 *
 * One that comes out of a filter can be caught as itk::ExceptionObject too. */
class Error : public std::runtime_error
{
public:
  template <class... TParts>
  explicit Error(const TParts&... parts) : std::runtime_error(Text(parts...))
  {
  }

  /** The message for the user of an application. It may name options, which a filter's what() does not. */
  const char* ForApplication() const
  {
    return std::runtime_error::what();
  }
};

/** Throws unless a setting lies in its range. NaN does not. */
inline void CheckRange(const char* name, double value, double lowest, double highest)
{
  if (!(value >= lowest && value <= highest))
  {
    throw Error(name, " is ", value, ". Give a value from ", lowest, " to ", highest, ".");
  }
}

/** \cond */
class WriteError : public Error
{
public:
  WriteError(const std::filesystem::path& path, const std::string& cause)
    : Error("Cannot write ", path.filename(), cause.empty() ? "" : " (" + cause + ")",
            ". Check that the disk has room and the folder is writable.")
  {
  }
};
/** \endcond */

} // namespace otb::sar

#endif
