// SPDX-License-Identifier: Apache-2.0
#include "otbSARGlossary.h"

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <map>
#include <vector>

namespace otb::sar
{

std::string WithoutOptions(std::string message)
{
  static const std::vector<std::pair<const char*, const char*>> phrases{
      {"-estimator calibrated", "the calibrated estimator"},
      {"-estimator published", "the published estimator"},
      {"Set -register true", "Co-register the images"},
      {"Set -statistic ratio -direction both", "Use AreaChangeImageFilter in both directions"},
      {"Set -direction both", "Seek both directions"},
      {" as -in1 and the aft one as -in2; if they are two bands of one file, add -channel 1:2", " and the aft one"},
      {"; if they are two bands of one file, add -channel 1:2", ""},
      {"-balance none", "no balancing"},
      {"-law gamma", "the Gamma law"},
      {"-law s0 or -law s", "the S0 or the S law"},
      {"-radius 1", "a radius of 1"},
      {"odd -", "odd "},
      {"smaller -", "smaller "},
      {"for -overlap", "for an overlap"}};
  static const std::map<std::string, const char*> words{
      {"azimuth", "azimuth axis"},        {"channel", "choice of channel"},
      {"frames", "number of frames"},     {"in", "input"},
      {"inscale", "pixel scale"},         {"length", "window length"},
      {"maxshift", "greatest shift"},     {"minchange", "smallest change"},
      {"nodata", "no-data value"},        {"outthreshold", "threshold output"},
      {"pfa", "false-alarm probability"}, {"ram", "memory limit"}};
  for (const auto& [phrase, plain] : phrases)
  {
    boost::replace_all(message, phrase, plain);
  }
  const auto isLetter = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  for (std::size_t dash = message.find('-'); dash != std::string::npos; dash = message.find('-', dash + 1))
  {
    const auto first = message.begin() + static_cast<std::ptrdiff_t>(dash) + 1;
    const std::string key(first, std::find_if_not(first, message.end(), isLetter));
    if ((dash == 0 || message[dash - 1] == ' ') && key.size() > 1 && key != "inf" && key != "nan")
    {
      message.replace(dash, key.size() + 1,
                      (dash == 0 ? "The " : "the ") + (words.count(key) > 0 ? words.at(key) : key));
    }
  }
  return message;
}

} // namespace otb::sar
