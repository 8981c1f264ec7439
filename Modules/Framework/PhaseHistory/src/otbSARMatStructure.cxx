// SPDX-License-Identifier: Apache-2.0
// The layout is that of MathWorks' "MAT-File Format": each element is a tag with a type and a length, then its bytes.
#include "otbSARMatStructure.h"

#include "otbSARError.h"
#include "otbSARProductFiles.h"

#include <boost/endian/conversion.hpp>

#include <string_view>

namespace otb::sar
{
namespace
{

// The types of elements, and the classes of arrays.
enum : std::uint32_t
{
  Int32Element = 5,
  UInt32Element = 6,
  MatrixElement = 14,
  DeflatedElement = 15,
  CellClass = 1,
  StructClass = 2,
  CharClass = 4,
  FirstNumericClass = 6,
  LastNumericClass = 15
};

class MatWalk
{
public:
  MatWalk(const std::string& path, bool isLittleEndian) : m_Path(path), m_IsLittleEndian(isLittleEndian)
  {
  }

  void Variables(std::string_view rest) const
  {
    constexpr std::size_t mostInflated = 128 << 20;
    while (!rest.empty())
    {
      const Element element = Next(rest);
      if (element.type != DeflatedElement)
      {
        Array(element, 0);
        continue;
      }
      // Deflate packs at most 1032 bytes into one.
      const Plane<char> buffer({0, 0, static_cast<Index>(std::min(1032 * element.bytes.size() + 8, mostInflated)), 1});
      std::size_t size = 0;
      const GdalFailures quiet;
      Require(CPLZLibInflate(element.bytes.data(), element.bytes.size(), buffer.data, buffer.rect.width, &size) !=
              nullptr);
      std::string_view inflated(buffer.data, size);
      Array(Next(inflated), 0);
    }
  }

private:
  struct Element
  {
    std::uint32_t type;
    std::string_view bytes;
  };

  void Require(bool holds) const
  {
    if (!holds)
    {
      ThrowDamaged(m_Path, "it is truncated, too large, or its elements do not fit their sizes");
    }
  }

  std::uint32_t Word(std::string_view bytes, std::size_t index) const
  {
    Require(bytes.size() >= 4 * (index + 1));
    const auto* word = reinterpret_cast<const unsigned char*>(bytes.data()) + 4 * index;
    return m_IsLittleEndian ? boost::endian::load_little_u32(word) : boost::endian::load_big_u32(word);
  }

  Element Next(std::string_view& rest) const
  {
    const std::uint32_t first = Word(rest, 0);
    const std::size_t second = Word(rest, 1);
    // Up to four bytes may share the tag.
    const bool isSmall = first >> 16U != 0;
    const std::size_t size = isSmall ? first >> 16U : second;
    const std::size_t length = 8 + (isSmall ? 0 : (first == DeflatedElement ? size : (size + 7) / 8 * 8));
    Require(length <= rest.size() && (!isSmall || size <= 4));
    const Element element{first & 0xFFFFU, rest.substr(isSmall ? 4 : 8, size)};
    rest.remove_prefix(length);
    return element;
  }

  /** The number of values that a shape holds. */
  double CountOf(const Element& shape) const
  {
    Require(shape.type == Int32Element && shape.bytes.size() >= 8 && shape.bytes.size() <= 128 &&
            shape.bytes.size() % 4 == 0);
    double count = 1;
    for (std::size_t axis = 0; axis < shape.bytes.size() / 4; ++axis)
    {
      count *= Word(shape.bytes, axis);
    }
    return count;
  }

  void Numbers(const Element& values, double count) const
  {
    constexpr std::array sizes{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    Require(values.type < sizes.size() && sizes[values.type] > 0 &&
            sizes[values.type] * count == static_cast<double>(values.bytes.size()));
  }

  void Array(Element array, int depth) const
  {
    Require(array.type == MatrixElement && depth < 16);
    std::string_view& rest = array.bytes;
    if (rest.empty() && depth > 0)
    {
      return;
    }
    const Element flags = Next(rest);
    Require(flags.type == UInt32Element && flags.bytes.size() == 8);
    const std::uint32_t kind = Word(flags.bytes, 0) & 0xFFU;
    double count = CountOf(Next(rest));
    const Element name = Next(rest);
    Require(name.type == 1 && name.bytes.size() < 64);
    if (kind == StructClass)
    {
      const Element length = Next(rest);
      const Element names = Next(rest);
      Require(length.type == Int32Element && length.bytes.size() == 4 && names.type == 1 && Word(length.bytes, 0) > 0 &&
              names.bytes.size() % Word(length.bytes, 0) == 0);
      count *= static_cast<double>(names.bytes.size()) / Word(length.bytes, 0);
    }
    if (kind == StructClass || kind == CellClass)
    {
      for (Index member = 0; static_cast<double>(member) < count; ++member)
      {
        Array(Next(rest), depth + 1);
      }
    }
    else if (kind >= FirstNumericClass && kind <= LastNumericClass)
    {
      constexpr std::uint32_t complexFlag = 0x800;
      for (int part = (Word(flags.bytes, 0) & complexFlag) != 0 ? 2 : 1; part > 0; --part)
      {
        Numbers(Next(rest), count);
      }
    }
    else if (kind != CharClass)
    {
      throw Error(m_Path, " holds a sparse matrix, an object or a function, which is not supported. Save data alone.");
    }
    Require(kind == CharClass ? count <= static_cast<double>(rest.size()) : rest.empty());
  }

  const std::string& m_Path;
  bool m_IsLittleEndian;
};

} // namespace

void RequireSoundMatFile(const std::string& path)
{
  constexpr std::size_t headerBytes = 128;
  if (HeadOf(path).rfind("MATLAB 7.3", 0) == 0)
  {
    throw Error(path, " is a MAT-file of version 7.3, which is not supported. Save it with -v7.");
  }
  const std::string bytes = ReadSmallFile(path);
  const std::string mark = bytes.size() < headerBytes ? "" : bytes.substr(headerBytes - 4, 4);
  const bool isLittleEndian = mark == std::string("\0\1IM", 4);
  if (!isLittleEndian && mark != std::string("\1\0MI", 4))
  {
    ThrowDamaged(path, "it is no MAT-file of level 5");
  }
  MatWalk(path, isLittleEndian).Variables(std::string_view(bytes).substr(headerBytes));
}

} // namespace otb::sar
